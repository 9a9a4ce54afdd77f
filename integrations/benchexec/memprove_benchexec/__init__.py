"""BenchExec needs a tool-info module that it does not ship to lie in a package."""
