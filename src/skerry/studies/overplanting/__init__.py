"""How many more turbines can one export cable carry?"""
