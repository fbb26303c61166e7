drawn = files('../pipeline/drawn.c')
suites += {'target': [drawn, files('target.c')]}
