# A repeated label, a node without coordinates, a parallel edge and a loop.
graph [
  label "Zoo &amp; co"
  node [ id 0 label "Port" Longitude 0 Latitude 0 ]
  node [ id 1 label "Hill" Longitude 1.0 Latitude 0 ]
  node [ id 2 label "Port" Longitude 3.0 Latitude 0 ]
  node [ id 3 label "Hub" hyperedge 1 ]
  edge [ source 0 target 1 LinkLabel "10 Gb/s [lit]" ]
  edge [ source 1 target 0 ]
  edge [ source 1 target 2 ]
  edge [ source 2 target 2 ]
  edge [ source 2 target 3 ]
]
