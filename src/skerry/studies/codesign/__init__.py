"""How large should a wind farm's battery and cable be, and with which droop?"""
