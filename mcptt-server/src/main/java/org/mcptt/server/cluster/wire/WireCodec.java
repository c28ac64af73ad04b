package org.mcptt.server.cluster.wire;

import java.util.List;
import org.mcptt.server.support.WireName;

/** Turns one kind of value into the octets that members exchange, and back. The octets of a value are never empty. */
public interface WireCodec<T> {

    /** A list of texts. */
    @WireName("CodecTexts")
    record Texts(List<String> texts, int count) {}

    byte[] encode(T value);

    T decode(byte[] octets);

    /** Of a record. Throws {@link IllegalStateException} unless the schema has a message with a field for each component. */
    static <T> WireCodec<T> of(Class<T> type) {
        return WireSchema.INSTANCE.marshallerOf(type);
    }

    static WireCodec<List<String>> ofTexts() {
        WireCodec<Texts> codec = of(Texts.class);
        return new WireCodec<>() {
            @Override
            public byte[] encode(List<String> value) {
                return codec.encode(new Texts(value, value.size()));
            }

            @Override
            public List<String> decode(byte[] octets) {
                return codec.decode(octets).texts();
            }
        };
    }

    @SuppressWarnings("unchecked")
    static byte[] encodeAny(Object record) {
        return of((Class<Object>) record.getClass()).encode(record);
    }

    /** Returns the record's message name. Throws {@link IllegalStateException} if it has no {@link WireName}. */
    static String nameOf(Class<?> type) {
        return WireNames.of(type);
    }
}
