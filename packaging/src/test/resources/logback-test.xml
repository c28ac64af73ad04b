<!-- The tests load the server's codec, whose libraries would otherwise log every detail. -->
<configuration>
  <root level="OFF"/>
</configuration>
