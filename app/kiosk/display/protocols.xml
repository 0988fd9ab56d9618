<?xml version="1.0" encoding="UTF-8"?>
<!-- The signatures of two Wayland protocols that sway serves and Debian ships no description of. A message's number
     is its position, so the unused ones stand here too, up to the last one that is needed. -->
<protocol name="aza_keyboard">
  <interface name="zwp_virtual_keyboard_v1" version="1">
    <request name="keymap">
      <arg name="format" type="uint"/>
      <arg name="fd" type="fd"/>
      <arg name="size" type="uint"/>
    </request>
    <request name="key">
      <arg name="time" type="uint"/>
      <arg name="key" type="uint"/>
      <arg name="state" type="uint"/>
    </request>
    <request name="modifiers">
      <arg name="depressed" type="uint"/>
      <arg name="latched" type="uint"/>
      <arg name="locked" type="uint"/>
      <arg name="group" type="uint"/>
    </request>
  </interface>

  <interface name="zwp_virtual_keyboard_manager_v1" version="1">
    <request name="create_virtual_keyboard">
      <arg name="seat" type="object" interface="wl_seat"/>
      <arg name="id" type="new_id" interface="zwp_virtual_keyboard_v1"/>
    </request>
  </interface>

  <interface name="zwp_input_method_v2" version="1">
    <event name="activate"/>
    <event name="deactivate"/>
    <event name="surrounding_text">
      <arg name="text" type="string"/>
      <arg name="cursor" type="uint"/>
      <arg name="anchor" type="uint"/>
    </event>
    <event name="text_change_cause">
      <arg name="cause" type="uint"/>
    </event>
    <event name="content_type">
      <arg name="hint" type="uint"/>
      <arg name="purpose" type="uint"/>
    </event>
    <event name="done"/>
    <event name="unavailable"/>
  </interface>

  <interface name="zwp_input_method_manager_v2" version="1">
    <request name="get_input_method">
      <arg name="seat" type="object" interface="wl_seat"/>
      <arg name="id" type="new_id" interface="zwp_input_method_v2"/>
    </request>
  </interface>
</protocol>
