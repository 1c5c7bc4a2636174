<?xml version="1.0" encoding="UTF-8"?>
<graphml>
  <key id="k0" for="node" attr.name="x" attr.type="double"/>
  <key id="k1" for="node" attr.name="y" attr.type="int"/>
  <key id="k2" for="node" attr.name="Z" attr.type="int"><default>7</default></key>
  <graph edgedefault="directed">
    <node id="a"><data key="k0">1.0</data><data key="k1">-2</data></node>
    <node id="b"><data key="k0">3</data><data key="k1">4</data><data key="k2">5</data></node>
    <edge source="a" target="b"/>
  </graph>
</graphml>
