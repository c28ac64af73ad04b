package org.mcptt.server.codec;

import java.util.List;

/** Turns one kind of value into the octets that members exchange, and back. The octets of a value are never empty. */
public interface Codec<T> {

    /** A list of texts. */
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

    /** The message of a record: its name, after that of the class that it is in. */
    static String nameOf(Class<?> type) {
        return type.getName().substring(type.getPackageName().length() + 1).replace("$", "");
    }
}
