package org.mcptt.server.cli;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.encoder.EncoderBase;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import org.mcptt.server.support.LogLine;

/** Encodes the log as one JSON object per line. The {@code key=value} fields of the text format become JSON keys. */
final class JsonLog extends EncoderBase<ILoggingEvent> {
    private final JsonFactory json = new JsonFactory();

    static void install() {
        LogQueue.installed().ifPresent(queue -> queue.setEncoder(new JsonLog()));
    }

    @Override
    public byte[] encode(ILoggingEvent event) {
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        try (JsonGenerator out = json.createGenerator(line)) {
            out.writeStartObject();
            out.writeStringField("time", event.getInstant().toString());
            out.writeStringField("level", event.getLevel().toString());
            out.writeStringField("message", event.getFormattedMessage());
            Object[] arguments = event.getArgumentArray();
            if (arguments != null && arguments.length == 1 && arguments[0] instanceof LogLine fields) {
                for (Map.Entry<String, String> field : fields.fields().entrySet()) {
                    out.writeStringField(field.getKey(), field.getValue());
                }
            }
            if (event.getThrowableProxy() != null) {
                out.writeStringField("exception", ThrowableProxyUtil.asString(event.getThrowableProxy()));
            }
            out.writeEndObject();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        line.write('\n');
        return line.toByteArray();
    }

    @Override
    public byte[] headerBytes() {
        return new byte[0];
    }

    @Override
    public byte[] footerBytes() {
        return new byte[0];
    }
}
