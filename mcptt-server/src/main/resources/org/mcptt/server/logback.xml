<configuration>
  <appender name="queue" class="org.mcptt.server.cli.LogQueue">
    <encoder class="ch.qos.logback.classic.encoder.PatternLayoutEncoder">
      <pattern>%d{yyyy-MM-dd'T'HH:mm:ss.SSSXXX} %-5level %msg%n</pattern>
      <charset>UTF-8</charset>
    </encoder>
  </appender>
  <logger name="org.mcptt" level="${MCPTT_LOG:-INFO}"/>
  <root level="WARN">
    <appender-ref ref="queue"/>
  </root>
</configuration>
