project('consumer', 'c', 'cpp', default_options: ['cpp_std=c++17'])

mss = dependency('mss', version: '>= 1.0')
executable('consumer', 'main.c', dependencies: mss)
executable('cpp-consumer', 'example.cpp', dependencies: mss)
