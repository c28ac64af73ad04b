<configuration>
  <!-- Standard output belongs to the events. -->
  <appender name="stderr" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <pattern>%level %logger{0}: %replace(%msg){'\p{Cc}', '?'}%n</pattern>
    </encoder>
  </appender>
  <root level="${mcptt.log:-WARN}">
    <appender-ref ref="stderr"/>
  </root>
</configuration>
