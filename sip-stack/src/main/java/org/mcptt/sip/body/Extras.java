package org.mcptt.sip.body;

import java.util.List;
import java.util.stream.Stream;
import org.mcptt.sip.message.Body;
import org.mcptt.sip.message.Headers;

/** The additional headers, mcptt-info and body parts that a message carries besides its SDP. */
public record Extras(Headers headers, McpttInfo info, List<Body> parts) {
    public static final Extras NONE = new Extras(Headers.NONE, McpttInfo.EMPTY, List.of());

    public Extras {
        parts = List.copyOf(parts);
    }

    public static Extras of(McpttInfo info) {
        return new Extras(Headers.NONE, info, List.of());
    }

    public Extras with(Headers more) {
        return new Extras(headers.with(more), info, parts);
    }

    public Extras with(McpttInfo.Element element, String value) {
        return new Extras(headers, info.with(element, value), parts);
    }

    public Extras with(McpttInfo more) {
        return new Extras(headers, info.with(more), parts);
    }

    public Extras withParts(List<Body> more) {
        return new Extras(
                headers, info, Stream.concat(parts.stream(), more.stream()).toList());
    }

    /** Returns the mcptt-info body, unless it is empty, followed by the other parts. */
    public List<Body> bodies() {
        return info.values().isEmpty()
                ? parts
                : Stream.concat(Stream.of(info.toBody()), parts.stream()).toList();
    }
}
