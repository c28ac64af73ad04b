package org.mcptt.server.cdr.trace;

import java.lang.reflect.RecordComponent;
import java.util.HexFormat;
import java.util.Locale;
import org.mcptt.floor.packet.BadPacketException;
import org.mcptt.floor.packet.ControlPacket;
import org.mcptt.floor.packet.FloorCodec;

/** Formats a floor control datagram as text: each message's name and fields, and then the datagram in hexadecimal. */
final class FloorMessageFormatter {
    private FloorMessageFormatter() {}

    static String of(byte[] datagram) {
        StringBuilder text = new StringBuilder();
        try {
            for (ControlPacket packet : FloorCodec.decode(datagram)) {
                text.append(packet.displayName()).append('\n');
                fields((Record) packet, text);
            }
        } catch (BadPacketException e) {
            text.append("Unreadable\n").append(e.getMessage()).append('\n');
        }
        return text.append('\n')
                .append(HexFormat.ofDelimiter(" ").formatHex(datagram))
                .toString();
    }

    /**
     * Lists the fields by reflection. Each packet is a record whose components are named after the standard's fields.
     */
    private static void fields(Record record, StringBuilder text) {
        for (RecordComponent component : record.getClass().getRecordComponents()) {
            Object value;
            try {
                value = component.getAccessor().invoke(record);
            } catch (ReflectiveOperationException e) {
                throw new LinkageError(e.getMessage(), e);
            }
            if (value instanceof Record inner) {
                fields(inner, text);
            } else if (value != null) {
                text.append(component.getName().replaceAll("[A-Z]", " $0").toLowerCase(Locale.ROOT))
                        .append(": ")
                        .append(value)
                        .append('\n');
            }
        }
    }
}
