"""Does an off-grid hydrogen plant hold its DC bus?"""
