# The command and the examples: clients of the public header alone.
