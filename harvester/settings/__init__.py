"""Every option, declared once. The command line, the file, the variables and the API derive from it."""
