"""The routes, one module for each noun. A function's name is its operation id."""
