# Two towns
graph [
  directed 0
  multigraph 1
  node [ id 1 label "dam &amp; weir" graphics [ x 1.5 y -2 ] ]
  node [ id 2 label "mill" ]
  edge [ source 1 target 2 probability 0.25 ]
]
