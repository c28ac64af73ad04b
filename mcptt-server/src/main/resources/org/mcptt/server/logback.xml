<configuration>
  <appender name="console" class="ch.qos.logback.core.ConsoleAppender">
    <encoder>
      <pattern>%d{yyyy-MM-dd'T'HH:mm:ss.SSSXXX} %-5level %msg%n</pattern>
      <charset>UTF-8</charset>
    </encoder>
  </appender>
  <!-- A terminal or a pipe that stalls must not stall a call. -->
  <appender name="queue" class="ch.qos.logback.classic.AsyncAppender">
    <queueSize>16384</queueSize>
    <discardingThreshold>0</discardingThreshold>
    <neverBlock>true</neverBlock>
    <appender-ref ref="console"/>
  </appender>
  <logger name="org.mcptt" level="${MCPTT_LOG:-INFO}"/>
  <root level="WARN">
    <appender-ref ref="queue"/>
  </root>
</configuration>
