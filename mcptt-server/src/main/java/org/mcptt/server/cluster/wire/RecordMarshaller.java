package org.mcptt.server.cluster.wire;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.infinispan.protostream.ProtobufTagMarshaller;
import org.infinispan.protostream.ProtobufUtil;
import org.infinispan.protostream.TagReader;
import org.infinispan.protostream.TagWriter;
import org.infinispan.protostream.descriptors.Descriptor;
import org.infinispan.protostream.descriptors.FieldDescriptor;
import org.infinispan.protostream.descriptors.WireType;
import org.jspecify.annotations.Nullable;

/**
 * Writes a record's components into the schema's fields of the same names. So the records stay free of ProtoStream, and the
 * schema alone fixes the numbers. A field that is unknown is skipped, and one that is absent is empty, zero or null.
 */
final class RecordMarshaller<T> implements ProtobufTagMarshaller<T>, WireCodec<T> {

    private enum Count {
        ONE,
        LIST,
        MAP
    }

    /** Of a map, {@code form} is that of an entry. */
    private record Field(
            int number,
            Method accessor,
            Count count,
            FieldCodec form,
            @Nullable Object absent) {}

    private final WireSchema schema;
    private final Class<T> type;
    private final Constructor<T> constructor;
    private final List<Field> fields = new ArrayList<>();

    RecordMarshaller(WireSchema schema, Class<T> type) {
        this.schema = schema;
        this.type = type;
        RecordComponent[] components = requireNonNull(type.getRecordComponents(), () -> type + " is not a record");
        try {
            constructor = type.getDeclaredConstructor(
                    Stream.of(components).map(RecordComponent::getType).toArray(Class<?>[]::new));
        } catch (NoSuchMethodException e) {
            throw new IllegalStateException(e);
        }
        constructor.setAccessible(true);
        Descriptor message = schema.context.getMessageDescriptor(getTypeName());
        for (RecordComponent component : components) {
            fields.add(bind(component, message.findFieldByName(component.getName())));
        }
    }

    private Field bind(RecordComponent component, @Nullable FieldDescriptor declared) {
        Class<?> raw = component.getType();
        Count count = raw == List.class ? Count.LIST : raw == Map.class ? Count.MAP : Count.ONE;
        List<FieldCodec> forms = (count == Count.ONE
                        ? Stream.of(raw)
                        : Stream.of(((ParameterizedType) component.getGenericType()).getActualTypeArguments()))
                .map(each -> FieldCodec.of((Class<?>) each, schema))
                .toList();
        FieldCodec form = count == Count.MAP ? FieldCodec.ofPair(forms.get(0), forms.get(1)) : forms.get(0);
        if (declared == null
                || declared.isRepeated() != (count != Count.ONE)
                || !declared.getTypeName().endsWith(form.protoType())) {
            throw new IllegalStateException("the message " + getTypeName() + " needs the field: "
                    + (count == Count.ONE ? "" : "repeated ") + form.protoType() + " " + component.getName());
        }
        component.getAccessor().setAccessible(true);
        Object absent = raw == String.class
                ? ""
                : raw == byte[].class
                        ? new byte[0]
                        : raw.isPrimitive() ? Array.get(Array.newInstance(raw, 1), 0) : null;
        return new Field(declared.getNumber(), component.getAccessor(), count, form, absent);
    }

    @Override
    public Class<T> getJavaClass() {
        return type;
    }

    @Override
    public String getTypeName() {
        return WireSchema.PACKAGE + WireCodec.nameOf(type);
    }

    @Override
    public byte[] encode(T value) {
        try {
            return ProtobufUtil.toByteArray(schema.context, value);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public T decode(byte[] octets) {
        try {
            return ProtobufUtil.fromByteArray(schema.context, octets, type);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void write(WriteContext context, T value) throws IOException {
        write(context.getWriter(), value);
    }

    @Override
    public T read(ReadContext context) throws IOException {
        return read(context.getReader());
    }

    void write(TagWriter out, Object record) throws IOException {
        try {
            for (Field field : fields) {
                Object value = field.accessor().invoke(record);
                if (field.count() != Count.ONE) {
                    for (Object item : value instanceof Map<?, ?> map ? map.entrySet() : (List<?>) value) {
                        field.form().writer().write(out, field.number(), item);
                    }
                } else if (value != null && !"".equals(value)) {
                    field.form().writer().write(out, field.number(), value);
                }
            }
        } catch (ReflectiveOperationException e) {
            throw new IOException(e);
        }
    }

    T read(TagReader in) throws IOException {
        @Nullable Object[] values = new Object[fields.size()];
        List<List<Object>> items = fields.stream()
                .map(field -> field.count() == Count.ONE ? List.of() : new ArrayList<>())
                .toList();
        for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
            int index = indexOf(WireType.getTagFieldNumber(tag));
            if (index < 0) {
                in.skipField(tag);
            } else if (fields.get(index).count() == Count.ONE) {
                values[index] = fields.get(index).form().reader().read(in);
            } else {
                items.get(index).add(fields.get(index).form().reader().read(in));
            }
        }
        for (int index = 0; index < values.length; index++) {
            values[index] = switch (fields.get(index).count()) {
                case ONE -> values[index] == null ? fields.get(index).absent() : values[index];
                case LIST -> List.copyOf(items.get(index));
                case MAP -> mapOf(items.get(index));
            };
        }
        try {
            return constructor.newInstance(values);
        } catch (ReflectiveOperationException e) {
            throw new IOException("not a valid " + getTypeName(), e);
        }
    }

    private int indexOf(int number) {
        for (int index = 0; index < fields.size(); index++) {
            if (fields.get(index).number() == number) {
                return index;
            }
        }
        return -1;
    }

    private static Map<Object, Object> mapOf(List<Object> pairs) {
        Map<Object, Object> map = new LinkedHashMap<>();
        pairs.forEach(pair -> map.put(((Map.Entry<?, ?>) pair).getKey(), ((Map.Entry<?, ?>) pair).getValue()));
        return Collections.unmodifiableMap(map);
    }
}
