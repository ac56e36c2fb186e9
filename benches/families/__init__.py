"""The instance families. Each is a function that draws one instance and writes it as DIMACS.

../about.py says what each of them is.
"""
