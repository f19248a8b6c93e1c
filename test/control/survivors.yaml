# Mutants that scripts/mutate may leave alive, and why.
