# The solvers are inlined into their callers, so this layer has only headers.
