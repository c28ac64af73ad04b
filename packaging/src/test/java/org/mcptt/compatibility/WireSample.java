package org.mcptt.compatibility;

import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * One value of a cluster message, and its encoding. In the baseline it is three lines: the message's name and type ID,
 * the values, and the bytes in hexadecimal.
 *
 * @param typeId the number by which Infinispan knows the message, or 0
 * @param values each as {@code path=value}
 */
record WireSample(String message, int typeId, List<String> values, String hex) {

    /** Makes enough samples of a message to show each constant of its enums, and to tell its booleans apart. */
    static List<WireSample> of(String message, WireMessages wire) throws ReflectiveOperationException {
        List<WireSample> samples = new ArrayList<>();
        for (Object value : SampleValues.of(wire.recordOf(message))) {
            samples.add(new WireSample(
                    message,
                    typeIdOf(message, wire),
                    valuesOf(value),
                    HexFormat.of().formatHex(wire.encode(message, value))));
        }
        return samples;
    }

    static int typeIdOf(String message, WireMessages wire) {
        Integer id = wire.descriptor(message).getTypeId();
        return id == null ? 0 : id;
    }

    static List<WireSample> parse(List<String> lines) {
        return IntStream.range(0, lines.size() / 3)
                .mapToObj(index -> {
                    List<String> head = words(lines.get(3 * index));
                    List<String> values = words(lines.get(3 * index + 1));
                    return new WireSample(
                            head.get(0),
                            head.size() > 1 ? Integer.parseInt(head.get(1)) : 0,
                            values.subList(1, values.size()),
                            lines.get(3 * index + 2).replace("bytes", "").strip());
                })
                .toList();
    }

    List<String> lines() {
        return List.of(
                typeId == 0 ? message : message + " " + typeId,
                ("  values " + String.join(" ", values)).stripTrailing(),
                ("  bytes " + hex).stripTrailing());
    }

    byte[] octets() {
        return HexFormat.of().parseHex(hex);
    }

    /** Lists what a record holds by the names of its components. No class name appears. */
    static List<String> valuesOf(Object record) throws ReflectiveOperationException {
        List<String> values = new ArrayList<>();
        flatten("", record, values);
        return values;
    }

    private static void flatten(String path, Object value, List<String> values) throws ReflectiveOperationException {
        if (value instanceof Record) {
            for (RecordComponent component : value.getClass().getRecordComponents()) {
                Method accessor = component.getAccessor();
                accessor.setAccessible(true);
                flatten((path.isEmpty() ? "" : path + ".") + component.getName(), accessor.invoke(value), values);
            }
        } else if (value instanceof List<?> list) {
            for (int index = 0; index < list.size(); index++) {
                flatten(path + "[" + index + "]", list.get(index), values);
            }
        } else if (value instanceof Map<?, ?> map) {
            map.forEach((key, item) -> values.add(path + "[" + text(key) + "]=" + text(item)));
        } else if (value != null) {
            values.add(path + "=" + text(value));
        }
    }

    private static String text(Object value) {
        if (value instanceof Enum<?> constant) {
            return constant.name();
        } else if (value instanceof byte[] octets) {
            return HexFormat.of().formatHex(octets);
        } else if (value instanceof InetSocketAddress address) {
            return text(address.getAddress()) + ":" + address.getPort();
        }
        return value instanceof InetAddress address ? address.getHostAddress() : value.toString();
    }

    private static List<String> words(String line) {
        return List.of(line.strip().split(" ", -1));
    }
}
