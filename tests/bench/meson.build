# Built with the tests, and run by hand: see docs/performance.md.
executable('bench-phases', 'phases.c', dependencies: internal_dep)
