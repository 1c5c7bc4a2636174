Creator "grid3d"
graph [
  directed 1
  grid3d [
    drawing "{&#10;  &quot;format&quot;: &quot;grid3d-drawing&quot;,&#10;  &quot;version&quot;: 1,&#10;  &quot;tracks&quot;: [&#10;    {&quot;x&quot;: 0, &quot;y&quot;: 0},&#10;    {&quot;x&quot;: 0, &quot;y&quot;: 3},&#10;    {&quot;x&quot;: 1, &quot;y&quot;: 0}&#10;  ]&#10;}"
    attributes [
      zip "zip"
      p "p"
      n "n"
      x2 "x"
    ]
  ]
  node [
    id 0
    label "L&#233;e"
    zip "007"
    p "1e-08"
    n 3
    x2 "east"
    graphics [ x 0.0 y 0.0 z 0.0 ]
    grid3d [
      id "a"
      track 0
    ]
  ]
  node [
    id 1
    label "L&#233;e"
    zip 8
    p 0.5
    n -4
    graphics [ x 1.0 y 0.0 z 2.0 ]
    grid3d [
      id "b"
      track 2
    ]
  ]
  node [
    id 2
    label "c"
    graphics [ x 0.0 y 3.0 z 1.0 ]
    grid3d [
      id "c"
      track 1
    ]
  ]
  edge [
    source 0
    target 1
    graphics [
      arrow "both"
      Line [
        point [ x 0.0 y 0.0 z 0.0 ]
        point [ x 2.0 y 2.0 z 2.0 ]
        point [ x 3.0 y 1.0 z 2.0 ]
        point [ x 1.0 y 0.0 z 2.0 ]
      ]
    ]
    grid3d [
      bothWays 1
    ]
  ]
  edge [
    source 1
    target 2
    directed 0
    graphics [
      arrow "none"
    ]
  ]
  edge [
    source 2
    target 0
    graphics [
      arrow "last"
    ]
  ]
]
