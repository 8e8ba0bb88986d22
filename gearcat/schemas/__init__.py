"""The vocabulary that every stage shares. Only `tables` imports pandas."""
