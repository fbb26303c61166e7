paper = executable(
  'mss-paper',
  'axis.c',
  'chart.c',
  'contours.c',
  'facets.c',
  'main.c',
  'report.c',
  'rules.c',
  'shapes.c',
  'slices.c',
  'svg.c',
  dependencies: [mss_dep, libm],
)

test('paper', paper, args: ['--coarse', meson.current_build_dir()], timeout: 600)
