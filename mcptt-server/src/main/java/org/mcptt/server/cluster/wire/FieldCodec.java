package org.mcptt.server.cluster.wire;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.infinispan.protostream.TagReader;
import org.infinispan.protostream.TagWriter;
import org.mcptt.sip.transport.Addresses;
import org.mcptt.sip.transport.ListeningPoint;

/** How one Java type lies in a field. */
record FieldCodec(String protoType, Writer writer, Reader reader) {

    interface Writer {

        void write(TagWriter out, int number, Object value) throws IOException;
    }

    interface Reader {

        Object read(TagReader in) throws IOException;
    }

    private static final FieldCodec TEXT = new FieldCodec(
            "string", (out, number, value) -> out.writeString(number, (String) value), TagReader::readString);
    private static final FieldCodec LONG =
            new FieldCodec("int64", (out, number, value) -> out.writeInt64(number, (Long) value), TagReader::readInt64);
    private static final Map<Class<?>, FieldCodec> SIMPLE = Map.ofEntries(
            Map.entry(String.class, TEXT),
            Map.entry(long.class, LONG),
            Map.entry(Long.class, LONG),
            Map.entry(
                    int.class,
                    new FieldCodec(
                            "int32",
                            (out, number, value) -> out.writeInt32(number, (Integer) value),
                            TagReader::readInt32)),
            Map.entry(
                    boolean.class,
                    new FieldCodec(
                            "bool",
                            (out, number, value) -> out.writeBool(number, (Boolean) value),
                            TagReader::readBool)),
            Map.entry(
                    double.class,
                    new FieldCodec(
                            "double",
                            (out, number, value) -> out.writeDouble(number, (Double) value),
                            TagReader::readDouble)),
            Map.entry(
                    byte[].class,
                    new FieldCodec(
                            "bytes",
                            (out, number, value) -> out.writeBytes(number, (byte[]) value),
                            TagReader::readByteArray)),
            // The latest time that SIP can name, 2^32 s from now, is well within 2^63 ns.
            Map.entry(
                    Instant.class,
                    LONG.as(
                            Instant.class,
                            time -> Duration.between(Instant.EPOCH, time).toNanos(),
                            nanos -> Instant.EPOCH.plusNanos((Long) nanos))),
            Map.entry(
                    Duration.class,
                    LONG.as(Duration.class, Duration::toMillis, millis -> Duration.ofMillis((Long) millis))),
            Map.entry(
                    InetAddress.class,
                    TEXT.as(InetAddress.class, Addresses::text, text -> Addresses.parse((String) text))),
            Map.entry(
                    InetSocketAddress.class,
                    TEXT.as(
                            InetSocketAddress.class,
                            Addresses::text,
                            text -> ListeningPoint.parse("tcp://" + text).address())));

    static FieldCodec of(Class<?> type, WireSchema schema) {
        FieldCodec simple = SIMPLE.get(type);
        if (simple != null) {
            return simple;
        }
        if (type.isEnum()) {
            Map<Object, Object> byName = Stream.of(type.getEnumConstants())
                    .collect(Collectors.toMap(constant -> ((Enum<?>) constant).name(), constant -> constant));
            return TEXT.as(
                    Object.class,
                    constant -> ((Enum<?>) constant).name(),
                    name -> requireNonNull(byName.get(name), () -> type + " has no " + name));
        }
        RecordMarshaller<?> record = schema.marshallerOf(type);
        return nested(WireCodec.nameOf(type), (out, number, value) -> record.write(out, value), record::read);
    }

    /** An entry of a map. Both are written as text. */
    static FieldCodec ofPair(FieldCodec key, FieldCodec value) {
        return nested(
                "Pair",
                (out, number, pair) -> {
                    key.writer.write(out, 1, ((Map.Entry<?, ?>) pair).getKey());
                    value.writer.write(out, 2, ((Map.Entry<?, ?>) pair).getValue());
                },
                in -> {
                    in.readTag();
                    Object first = key.reader.read(in);
                    in.readTag();
                    return Map.entry(first, value.reader.read(in));
                });
    }

    private static FieldCodec nested(String message, Writer writer, Reader reader) {
        return new FieldCodec(
                message,
                (out, number, value) -> {
                    try (TagWriter inner = out.subWriter(number, false)) {
                        writer.write(inner, number, value);
                    }
                },
                in -> {
                    int outer = in.pushLimit(in.readUInt32());
                    Object value = reader.read(in);
                    in.popLimit(outer);
                    return value;
                });
    }

    private <T> FieldCodec as(Class<T> type, Function<T, Object> to, Function<Object, Object> from) {
        return new FieldCodec(
                protoType,
                (out, number, value) -> writer.write(out, number, to.apply(type.cast(value))),
                in -> from.apply(reader.read(in)));
    }
}
