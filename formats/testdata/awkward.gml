Creator "a test"
# An edge comes before its nodes, and again after them.
graph [
  edge [ source -5 target 4294967296 ]
  node [ id -5 label "say \"hi\" &quot;]&quot;" ]
  node [ id 4294967296 label "图论" ]
  node [ id 0 ]
  node [ id 1
    label "C:\"
  ]
  edge [ source -5 target 4294967296 ]
  edge [ source 0 target 0 ]
  edge [ source 00 target 1 graphics [ Line [ point [ x 1 ] ] ] ]
  directed 1
]
