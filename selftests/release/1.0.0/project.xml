<!-- SPDX-License-Identifier: GPL-2.0-only -->
<Project><TNode name="0x080000" type="0">
<TNode name="Pages" type="256"><TNode name="PG0000-Main" type="258"/></TNode>
<TNode name="Variables(VP)" type="1280">
<TNode name="String Variables" type="1287">
<TNode name="0x000000-BUFF" type="20560"/>
<TNode name="0x000080-温度" type="1289"/>
<TNode name="0x000100-../a/b &amp; c" type="1289"/>
</TNode>
<TNode name="16 Bit Number Variables" type="1297">
<TNode name="0x080000-Level" type="1299"/>
<TNode name="0x080002-Oil temp" type="1299"/>
<TNode name="0x080004" type="1299"/>
<TNode name="0x080006-uevent" type="1299"/>
<TNode name="0x080008-42" type="1299"/>
<TNode name="0x08000A-???" type="1299"/>
<TNode name="0x08000C-0x10" type="1299"/>
</TNode>
<TNode name="32 Bit Number Variables" type="1281">
<TNode name="0x020008-Level" type="1283"/>
<TNode name="0x02FFE0-Timer0" type="1361"/>
</TNode>
<TNode name="64 Bit Number Variables" type="1284"><TNode name="0x030000-Total" type="1286"/></TNode>
<TNode name="Graph Variables" type="1792">
<TNode name="0x060000-(array=269)" type="1793"/>
<TNode name="0x061000-Trend-(array=10)" type="1793"/>
</TNode>
<TNode name="Bitmap Variables" type="1537">
<TNode name="0x040000_(101x3)" type="1538"/>
<TNode name="0x041000_(16x16)-Logo" type="1538"/>
</TNode>
<TNode name="System Registers" type="1360"><TNode name="0xFFFF00-Timer_Ctrl0" type="1369"/></TNode>
</TNode></TNode></Project>
