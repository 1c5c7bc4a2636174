Creator "grid3d"
graph [
  directed 1
  grid3d [
    drawing "{&#10;  &quot;format&quot;: &quot;grid3d-drawing&quot;,&#10;  &quot;version&quot;: 1,&#10;  &quot;algorithm&quot;: &quot;pathwidth&quot;,&#10;  &quot;options&quot;: {&quot;balance&quot;: &quot;auto&quot;, &quot;exact&quot;: &quot;false&quot;, &quot;merge&quot;: &quot;false&quot;},&#10;  &quot;view&quot;: {&#10;    &quot;camera&quot;: {&quot;azimuth&quot;: 0, &quot;elevation&quot;: 90, &quot;zoom&quot;: 1, &quot;target&quot;: [0, 0, 0], &quot;orthographic&quot;: true},&#10;    &quot;style&quot;: &quot;dark&quot;, &quot;colour_by&quot;: &quot;track&quot;, &quot;true_scale&quot;: false, &quot;colour_attribute&quot;: &quot;rel&quot;, &quot;size_attribute&quot;: &quot;n&quot;,&#10;    &quot;figure&quot;: {&quot;width&quot;: 226.77165354330708, &quot;font_size&quot;: 0, &quot;serif&quot;: true},&#10;    &quot;show&quot;: {&quot;rods&quot;: true, &quot;labels&quot;: true, &quot;bends&quot;: true, &quot;grid&quot;: false, &quot;box&quot;: true, &quot;faces&quot;: true, &quot;guides&quot;: true, &quot;dimensions&quot;: true, &quot;legend&quot;: false}&#10;  },&#10;  &quot;annotations&quot;: [&#10;    {&quot;vertex&quot;: &quot;e&quot;, &quot;hidden&quot;: true},&#10;    {&quot;vertex&quot;: &quot;a&quot;, &quot;highlight&quot;: true, &quot;colour&quot;: &quot;#d7301f&quot;},&#10;    {&quot;edge&quot;: [&quot;a&quot;, &quot;b&quot;], &quot;dash&quot;: &quot;dashed&quot;},&#10;    {&quot;vertex&quot;: &quot;b&quot;, &quot;label&quot;: &quot;Hi&quot;, &quot;offset&quot;: [1, 2]}&#10;  ],&#10;  &quot;tracks&quot;: [&#10;    {&quot;x&quot;: 1, &quot;y&quot;: 1, &quot;name&quot;: &quot;T_1&quot;},&#10;    {&quot;x&quot;: 2, &quot;y&quot;: 4, &quot;name&quot;: &quot;T_2&quot;},&#10;    {&quot;x&quot;: 3, &quot;y&quot;: 4, &quot;name&quot;: &quot;T_3&quot;}&#10;  ]&#10;}"
    attributes [
      zip "zip"
      rel "rel"
      p "p"
      cc "cc"
      ok "ok"
      n "n"
    ]
  ]
  node [
    id 0
    label "&#197; &quot;q&quot;"
    zip "007"
    rel 3.10
    p "1e-08"
    cc "NA"
    ok "true"
    n 1
    graphics [ x 1.0 y 1.0 z 1.0 ]
    grid3d [
      id "a"
      track 0
    ]
  ]
  node [
    id 1
    label "b"
    zip 8
    rel 3.1
    p 0.5
    cc "DE"
    ok "false"
    n 2
    graphics [ x 2.0 y 4.0 z 3.0 ]
    grid3d [
      id "b"
      track 1
    ]
  ]
  node [
    id 2
    label "c d"
    zip 9
    rel 4
    p 2
    cc "FR"
    n 3
    graphics [ x 3.0 y 4.0 z 2.0 ]
    grid3d [
      id "c d"
      track 2
    ]
  ]
  node [
    id 3
    label "e"
    graphics [ x 3.0 y 4.0 z 7.0 ]
    grid3d [
      id "e"
      track 2
    ]
  ]
  edge [
    source 0
    target 1
    graphics [
      arrow "both"
    ]
    grid3d [
      bothWays 1
    ]
  ]
  edge [
    source 1
    target 2
    graphics [
      arrow "last"
    ]
  ]
  edge [
    source 2
    target 0
    graphics [
      arrow "last"
    ]
  ]
  edge [
    source 3
    target 0
    graphics [
      arrow "last"
    ]
  ]
]
