<configuration>
  <appender name="queue" class="org.mcptt.server.cli.LogQueue">
    <encoder class="ch.qos.logback.classic.encoder.PatternLayoutEncoder">
      <pattern>%d{yyyy-MM-dd'T'HH:mm:ss.SSSXXX} %-5level %msg%n</pattern>
      <charset>UTF-8</charset>
    </encoder>
  </appender>
  <logger name="org.mcptt" level="${MCPTT_LOG:-INFO}"/>
  <!-- They warn of each step of a member's loss, which we report once. -->
  <logger name="org.infinispan" level="${MCPTT_GRID_LOG:-OFF}"/>
  <logger name="org.jgroups" level="${MCPTT_GRID_LOG:-OFF}"/>
  <logger name="org.mcptt.server.cluster.infinispan.Channel" level="${MCPTT_GRID_LOG:-OFF}"/>
  <logger name="org.mcptt.server.cluster.infinispan.AesGcmProtocol" level="${MCPTT_GRID_LOG:-OFF}"/>
  <root level="WARN">
    <appender-ref ref="queue"/>
  </root>
</configuration>
