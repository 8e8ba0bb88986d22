"""Tables that a profile locates word by word: a figure by its look, and its labels by where they stand from it."""
