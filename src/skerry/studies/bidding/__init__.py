"""What does a design earn when it bids day by day?"""
