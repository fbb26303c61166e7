subdir('command')
subdir('dem')
subdir('packaging')
