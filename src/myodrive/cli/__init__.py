"""The myodrive command, with a module for each subcommand."""
