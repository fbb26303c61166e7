mss_pack = executable(
  'mss-pack',
  'main.c',
  'request.c',
  'templates.c',
  manifest,
  dependencies: command_support_dep,
  install: true,
)
install_man('mss-pack.1')
