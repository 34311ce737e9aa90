"""A made-up operation in north-east Thailand that runs by itself. Its towns are real."""
