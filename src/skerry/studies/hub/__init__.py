"""How should an AC/DC energy island dispatch, and how much revenue is at risk?"""
