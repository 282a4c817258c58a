"""Which mix of wind, sun, waves and storage serves an island in its worst year?"""
