package org.mcptt.server.codec;

import java.util.List;
import org.mcptt.server.state.WireName;

/** Turns one kind of value into the octets that members exchange, and back. The octets of a value are never empty. */
public interface Codec<T> {

    /** A list of texts. */
    @WireName("CodecTexts")
    record Texts(List<String> texts, int count) {}

    byte[] encode(T value);

    T decode(byte[] octets);

    /** Of a record. Throws {@link IllegalStateException} unless the schema has a message with a field for each component. */
    static <T> Codec<T> of(Class<T> type) {
        return Schema.INSTANCE.marshallerOf(type);
    }

    static Codec<List<String>> ofTexts() {
        Codec<Texts> codec = of(Texts.class);
        return new Codec<>() {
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
