package org.mcptt.compatibility;

import java.lang.reflect.Constructor;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.mcptt.sip.transport.Addresses;

/**
 * Fills a record so that no two of its fields have the same value. A nested record gets only its simple fields, since it
 * is a message with samples of its own.
 */
final class SampleValues {
    private final int variant;
    private int count;

    private SampleValues(int variant) {
        this.variant = variant;
    }

    /** In the nth value, each enum has its nth constant, and only the nth boolean is true. */
    static List<Object> of(Class<?> record) throws ReflectiveOperationException {
        List<Class<?>> types = types(record);
        long variants = Math.max(1, types.stream().filter(boolean.class::equals).count());
        for (Class<?> type : types) {
            variants = Math.max(variants, type.isEnum() ? type.getEnumConstants().length : 1);
        }
        List<Object> values = new ArrayList<>();
        for (int variant = 0; variant < variants; variant++) {
            values.add(new SampleValues(variant).record(record, true));
        }
        return values;
    }

    private static List<Class<?>> types(Class<?> record) {
        return Stream.of(record.getRecordComponents())
                .<Class<?>>map(RecordComponent::getType)
                .toList();
    }

    private Object record(Class<?> type, boolean outermost) throws ReflectiveOperationException {
        List<Object> arguments = new ArrayList<>();
        int booleans = 0;
        for (RecordComponent component : type.getRecordComponents()) {
            Class<?> raw = component.getType();
            if (raw == boolean.class) {
                arguments.add(booleans++ == variant);
            } else if (raw == List.class) {
                arguments.add(outermost ? list(component) : List.of());
            } else if (raw == Map.class) {
                arguments.add(outermost ? map(component) : Map.of());
            } else {
                arguments.add(raw.isRecord() && !outermost ? null : value(raw, component.getName()));
            }
        }
        Constructor<?> constructor = type.getDeclaredConstructor(types(type).toArray(Class<?>[]::new));
        constructor.setAccessible(true);
        return constructor.newInstance(arguments.toArray());
    }

    private List<Object> list(RecordComponent component) throws ReflectiveOperationException {
        Class<?> item = argument(component, 0);
        return List.of(value(item, component.getName()), value(item, component.getName()));
    }

    private Map<Object, Object> map(RecordComponent component) throws ReflectiveOperationException {
        Class<?> key = argument(component, 0);
        Map<Object, Object> map = new LinkedHashMap<>();
        for (Object each : key.isEnum() ? key.getEnumConstants() : new Object[] {value(key, "key")}) {
            map.put(each, value(argument(component, 1), component.getName()));
        }
        return map;
    }

    private static Class<?> argument(RecordComponent component, int index) {
        Type[] arguments = ((ParameterizedType) component.getGenericType()).getActualTypeArguments();
        return (Class<?>) arguments[index];
    }

    private Object value(Class<?> type, String name) throws ReflectiveOperationException {
        if (type.isRecord()) {
            return record(type, false);
        } else if (type.isEnum()) {
            return type.getEnumConstants()[variant % type.getEnumConstants().length];
        }
        int number = ++count;
        return switch (type.getSimpleName()) {
            case "String" -> name + number;
            case "int" -> number;
            case "long", "Long" -> 5_000_000_000L + number;
            case "double" -> number + 0.25;
            case "byte[]" -> new byte[] {0, (byte) 0xff, (byte) number};
            case "Instant" -> Instant.ofEpochSecond(1_800_000_000L + number, 123_456_789);
            case "Duration" -> Duration.ofMillis(1000L * number + 1);
            case "InetAddress" -> Addresses.parse("192.0.2." + number);
            case "InetSocketAddress" -> new InetSocketAddress(Addresses.parse("2001:db8::" + number), 5060);
            default -> throw new IllegalArgumentException("there is no sample value of " + type);
        };
    }
}
