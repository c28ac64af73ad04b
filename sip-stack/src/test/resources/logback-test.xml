<configuration>
  <appender name="console" class="ch.qos.logback.core.ConsoleAppender">
    <encoder><pattern>%level %logger{0} %msg%n</pattern></encoder>
  </appender>
  <!-- The ICE agent that tests use as a peer warns that it has no harvester. -->
  <logger name="org.ice4j.ice" level="ERROR"/>
  <root level="WARN"><appender-ref ref="console"/></root>
</configuration>
