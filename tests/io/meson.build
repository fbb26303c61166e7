subdir('read')
subdir('write')
subdir('batch')
