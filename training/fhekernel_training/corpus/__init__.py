"""The programs to train on: their syntax, their sources, and what is kept out."""
