<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>org.keycap.Keycap</id>
  <name>Keycap</name>
  <summary>A fast terminal in which every key can be bound</summary>
  <metadata_license>MIT</metadata_license>
  <project_license>MIT</project_license>
  <description>
    <p>
      Keycap is a GPU-rendered terminal that behaves as xterm does, and also has images, ligatures and the
      kitty keyboard protocol. Every key has its X keysym name, and fires the same binding in the window as
      inside any other terminal.
    </p>
    <p>It has a line mode for slow links and a pager, and shows the source while gdb runs.</p>
  </description>
  <launchable type="desktop-id">keycap.desktop</launchable>
  <provides>
    <binary>keycap</binary>
  </provides>
  <content_rating type="oars-1.1"/>
</component>
