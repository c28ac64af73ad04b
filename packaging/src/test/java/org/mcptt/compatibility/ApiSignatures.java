package org.mcptt.compatibility;

import static java.util.stream.Collectors.joining;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.jar.JarOutputStream;
import java.util.stream.Stream;
import javassist.bytecode.AccessFlag;
import javassist.bytecode.AttributeInfo;
import javassist.bytecode.ClassFile;
import javassist.bytecode.ConstPool;
import javassist.bytecode.ExceptionsAttribute;
import javassist.bytecode.FieldInfo;
import javassist.bytecode.InnerClassesAttribute;
import javassist.bytecode.MethodInfo;
import javassist.bytecode.SignatureAttribute;

/**
 * Writes a library's API as text, and turns that text back into a jar of classes without code, which japicmp can compare.
 *
 * <p>Each type has a line with its name, access flags, supertypes and generic signature. Each of its members has an
 * indented line with its name, access flags, descriptor, generic signature and exceptions. All are written as in a class
 * file (JVMS 4), with the flags in hexadecimal and a dash for a part that is absent.
 */
final class ApiSignatures {
    static final List<String> LIBRARIES = List.of("user-input", "sip-stack", "floor-control", "mcptt-client-sim");

    private static final int VISIBLE = AccessFlag.PUBLIC | AccessFlag.PROTECTED;
    private static final String ABSENT = "-";

    private ApiSignatures() {}

    static List<String> of(Path jar) throws IOException {
        Map<String, ClassFile> types = read(jar);
        Set<String> api = new TreeSet<>();
        types.keySet().stream().filter(name -> isVisible(name, types)).forEach(name -> include(name, types, api));
        return api.stream().map(types::get).flatMap(ApiSignatures::describe).toList();
    }

    static void writeStubs(List<String> lines, Path jar) throws IOException {
        List<ClassFile> types = new ArrayList<>();
        for (String line : lines) {
            List<String> parts = List.of(line.strip().split(" ", -1));
            if (line.startsWith(" ")) {
                addMember(types.get(types.size() - 1), parts);
            } else {
                types.add(stub(parts));
            }
        }
        try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar))) {
            for (ClassFile type : types) {
                out.putNextEntry(new JarEntry(type.getName().replace('.', '/') + ".class"));
                type.write(new DataOutputStream(out));
            }
        }
    }

    private static Map<String, ClassFile> read(Path jar) throws IOException {
        Map<String, ClassFile> types = new TreeMap<>();
        try (JarFile file = new JarFile(jar.toFile())) {
            for (JarEntry entry : Collections.list(file.entries())) {
                if (entry.getName().endsWith(".class")) {
                    ClassFile type = new ClassFile(new DataInputStream(file.getInputStream(entry)));
                    types.put(type.getName(), type);
                }
            }
        }
        return types;
    }

    private static boolean isVisible(String name, Map<String, ClassFile> types) {
        int nesting = name.lastIndexOf('$');
        return (flags(types.get(name)) & VISIBLE) != 0 && (nesting < 0 || isVisible(name.substring(0, nesting), types));
    }

    /** A package-private supertype is included too, because its public members are inherited. */
    private static void include(String name, Map<String, ClassFile> types, Set<String> api) {
        if (types.containsKey(name) && api.add(name)) {
            supertypes(types.get(name)).forEach(supertype -> include(supertype, types, api));
        }
    }

    private static Stream<String> supertypes(ClassFile type) {
        return Stream.concat(Stream.of(type.getSuperclass()), Stream.of(type.getInterfaces()));
    }

    private static int flags(ClassFile type) {
        return type.getInnerAccessFlags() >= 0 ? type.getInnerAccessFlags() : type.getAccessFlags() & ~AccessFlag.SUPER;
    }

    private static Stream<String> describe(ClassFile type) {
        String head = "%s %x %s %s"
                .formatted(
                        type.getName(),
                        flags(type),
                        supertypes(type).collect(joining(",")),
                        signature(type.getAttribute(SignatureAttribute.tag)));
        Stream<String> fields = type.getFields().stream()
                .filter(field -> (field.getAccessFlags() & VISIBLE) != 0)
                .map(field -> " %s %x %s %s %s"
                        .formatted(
                                field.getName(),
                                field.getAccessFlags(),
                                field.getDescriptor(),
                                signature(field.getAttribute(SignatureAttribute.tag)),
                                ABSENT));
        Stream<String> methods = type.getMethods().stream()
                .filter(method -> (method.getAccessFlags() & VISIBLE) != 0)
                .map(method -> " %s %x %s %s %s"
                        .formatted(
                                method.getName(),
                                method.getAccessFlags(),
                                method.getDescriptor(),
                                signature(method.getAttribute(SignatureAttribute.tag)),
                                method.getExceptionsAttribute() == null
                                        ? ABSENT
                                        : String.join(
                                                ",",
                                                method.getExceptionsAttribute().getExceptions())));
        return Stream.concat(Stream.of(head), Stream.concat(fields, methods).sorted());
    }

    private static String signature(AttributeInfo attribute) {
        return attribute == null ? ABSENT : ((SignatureAttribute) attribute).getSignature();
    }

    private static ClassFile stub(List<String> parts) {
        String name = parts.get(0);
        int flags = Integer.parseInt(parts.get(1), 16);
        List<String> supertypes = List.of(parts.get(2).split(",", -1));
        ClassFile type = new ClassFile((flags & AccessFlag.INTERFACE) != 0, name, supertypes.get(0));
        type.setAccessFlags(flags);
        type.setInterfaces(supertypes.stream().skip(1).toArray(String[]::new));
        if (!parts.get(3).equals(ABSENT)) {
            type.addAttribute(new SignatureAttribute(type.getConstPool(), parts.get(3)));
        }
        int nesting = name.lastIndexOf('$');
        if (nesting >= 0) {
            InnerClassesAttribute nested = new InnerClassesAttribute(type.getConstPool());
            nested.append(name, name.substring(0, nesting), name.substring(nesting + 1), flags);
            type.addAttribute(nested);
        }
        return type;
    }

    private static void addMember(ClassFile type, List<String> parts) {
        ConstPool pool = type.getConstPool();
        int flags = Integer.parseInt(parts.get(1), 16);
        List<AttributeInfo> attributes = new ArrayList<>();
        if (!parts.get(3).equals(ABSENT)) {
            attributes.add(new SignatureAttribute(pool, parts.get(3)));
        }
        if (!parts.get(4).equals(ABSENT)) {
            ExceptionsAttribute exceptions = new ExceptionsAttribute(pool);
            exceptions.setExceptions(parts.get(4).split(",", -1));
            attributes.add(exceptions);
        }
        if (parts.get(2).startsWith("(")) {
            MethodInfo method = new MethodInfo(pool, parts.get(0), parts.get(2));
            method.setAccessFlags(flags);
            attributes.forEach(method::addAttribute);
            type.addMethod2(method);
        } else {
            FieldInfo field = new FieldInfo(pool, parts.get(0), parts.get(2));
            field.setAccessFlags(flags);
            attributes.forEach(field::addAttribute);
            type.addField2(field);
        }
    }
}
