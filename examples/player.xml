<?xml version="1.0"?>
<sdf3 type="sdf" version="1.0">
  <applicationGraph name="player">
    <sdf name="player" type="player">
      <actor name="decode" type="decode">
        <port name="out" type="out" rate="6"/>
        <port name="load" type="in" rate="1"/><port name="save" type="out" rate="1"/>
      </actor>
      <actor name="resample" type="resample">
        <port name="in" type="in" rate="4"/><port name="out" type="out" rate="3"/>
        <port name="load" type="in" rate="1"/><port name="save" type="out" rate="1"/>
      </actor>
      <actor name="play" type="play">
        <port name="in" type="in" rate="1"/>
        <port name="load" type="in" rate="1"/><port name="save" type="out" rate="1"/>
      </actor>
      <channel name="raw" srcActor="decode" srcPort="out" dstActor="resample" dstPort="in"/>
      <channel name="samples" srcActor="resample" srcPort="out" dstActor="play" dstPort="in"/>
      <channel name="decode_state" srcActor="decode" srcPort="save" dstActor="decode" dstPort="load" initialTokens="1"/>
      <channel name="resample_state" srcActor="resample" srcPort="save" dstActor="resample" dstPort="load" initialTokens="1"/>
      <channel name="play_state" srcActor="play" srcPort="save" dstActor="play" dstPort="load" initialTokens="1"/>
    </sdf>
    <sdfProperties>
      <actorProperties actor="decode"><processor type="cpu" default="true"><executionTime time="40"/></processor></actorProperties>
      <actorProperties actor="resample"><processor type="cpu" default="true"><executionTime time="25"/></processor></actorProperties>
      <actorProperties actor="play"><processor type="dac" default="true"><executionTime time="8"/></processor></actorProperties>
    </sdfProperties>
  </applicationGraph>
</sdf3>
