"""The browser console: a web server that watches a graph, and fits a rider to it."""
