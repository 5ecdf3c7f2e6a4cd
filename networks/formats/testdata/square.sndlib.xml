<?xml version="1.0" encoding="ISO-8859-1"?>
<network xmlns="http://sndlib.zib.de/network" version="1.0">
 <networkStructure>
  <nodes coordinatesType="geographical">
   <node id="Aa"><coordinates><x>0</x><y>0</y></coordinates></node>
   <node id="Bb"><coordinates><x>1</x><y>0</y></coordinates></node>
   <node id="Cc"><coordinates><x>1</x><y>1.5</y></coordinates></node>
   <node id="Dd"><coordinates><x>0</x><y>1.5</y></coordinates></node>
  </nodes>
  <links>
   <link id="ab">
    <source>Aa</source><target>Bb</target>
    <preInstalledModule><capacity>25</capacity><cost>0</cost></preInstalledModule>
    <additionalModules>
     <addModule><capacity>10</capacity><cost>7</cost></addModule>
     <addModule><capacity>40</capacity><cost>20</cost></addModule>
    </additionalModules>
   </link>
   <link id="ba">
    <source>Bb</source><target>Aa</target>
    <preInstalledModule><capacity>25</capacity><cost>0</cost></preInstalledModule>
    <additionalModules>
     <addModule><capacity>10</capacity><cost>7</cost></addModule>
     <addModule><capacity>40</capacity><cost>20</cost></addModule>
    </additionalModules>
   </link>
   <link id="bc">
    <source>Bb</source><target>Cc</target>
    <additionalModules>
     <addModule><capacity>10</capacity><cost>9</cost></addModule>
    </additionalModules>
   </link>
   <link id="cd">
    <source>Cc</source><target>Dd</target>
    <additionalModules>
     <addModule><capacity>10</capacity><cost>7</cost></addModule>
    </additionalModules>
   </link>
   <link id="cd2">
    <source>Cc</source><target>Dd</target>
    <additionalModules>
     <addModule><capacity>10</capacity><cost>8</cost></addModule>
    </additionalModules>
   </link>
   <link id="da">
    <source>Dd</source><target>Aa</target>
    <additionalModules>
     <addModule><capacity>10</capacity><cost>9</cost></addModule>
    </additionalModules>
   </link>
  </links>
 </networkStructure>
 <demands>
  <demand id="d1"><source>Aa</source><target>Cc</target><demandValue>12</demandValue></demand>
  <demand id="d2"><source>Cc</source><target>Aa</target><demandValue>31</demandValue></demand>
  <demand id="d3"><source>Bb</source><target>Dd</target><demandValue>4</demandValue></demand>
  <demand id="d4"><source>Bb</source><target>Dd</target><demandValue>5</demandValue></demand>
 </demands>
</network>
