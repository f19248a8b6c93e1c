"""What a page can ask for. Each action takes the fields of the request, and returns those of the answer."""
