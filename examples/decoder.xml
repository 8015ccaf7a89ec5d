<?xml version="1.0"?>
<sdf3 type="sdf" version="1.0">
  <applicationGraph name="decoder">
    <sdf name="decoder" type="decoder">
      <actor name="parse" type="parse">
        <port name="out" type="out" rate="4"/>
        <port name="before" type="in" rate="1"/>
        <port name="after" type="out" rate="1"/>
      </actor>
      <actor name="decode" type="decode">
        <port name="in" type="in" rate="1"/>
        <port name="out" type="out" rate="1"/>
        <port name="before" type="in" rate="1"/>
        <port name="after" type="out" rate="1"/>
      </actor>
      <actor name="show" type="show">
        <port name="in" type="in" rate="4"/>
        <port name="before" type="in" rate="1"/>
        <port name="after" type="out" rate="1"/>
      </actor>
      <channel name="blocks" srcActor="parse" srcPort="out" dstActor="decode" dstPort="in"/>
      <channel name="pixels" srcActor="decode" srcPort="out" dstActor="show" dstPort="in"/>
      <channel name="parser" srcActor="parse" srcPort="after" dstActor="parse" dstPort="before" initialTokens="1"/>
      <channel name="core" srcActor="decode" srcPort="after" dstActor="decode" dstPort="before" initialTokens="1"/>
      <channel name="screen" srcActor="show" srcPort="after" dstActor="show" dstPort="before" initialTokens="1"/>
    </sdf>
    <sdfProperties>
      <actorProperties actor="parse"><processor type="cpu" default="true"><executionTime time="10"/></processor></actorProperties>
      <actorProperties actor="decode"><processor type="cpu" default="true"><executionTime time="3"/></processor></actorProperties>
      <actorProperties actor="show"><processor type="cpu" default="true"><executionTime time="8"/></processor></actorProperties>
      <channelProperties channel="blocks"><bufferSize sz="4"/></channelProperties>
      <channelProperties channel="pixels"><bufferSize sz="4"/></channelProperties>
    </sdfProperties>
  </applicationGraph>
</sdf3>
