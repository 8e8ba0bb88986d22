"""What a review needs of the profiles and readers: figures as people give them, the laws, and sheets."""
