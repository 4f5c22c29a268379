Creator "igraph version 1.0.0 Fri Dec 25 10:08:55 2026"
Version 1
graph
[
  directed 1
  start 1
  node
  [
    id 0
    name "even"
  ]
  node
  [
    id 1
    name "odd"
  ]
  edge
  [
    source 0
    target 0
    label 1
  ]
  edge
  [
    source 0
    target 1
    label 0
  ]
  edge
  [
    source 1
    target 0
    label 0
  ]
]
