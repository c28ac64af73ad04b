package org.mcptt.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.model.AccessModifier;
import japicmp.model.JApiBehavior;
import japicmp.model.JApiClass;
import japicmp.model.JApiCompatibility;
import japicmp.model.JApiParameter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Uses japicmp to check that the libraries are binary and source compatible with the last release. */
class LibraryApiTest {
    private static final Build BUILD = Build.current();

    @Test
    void noPublicOrProtectedTypeOrMemberIsRemovedOrChanged(@TempDir Path folder) throws IOException {
        List<Path> released = new ArrayList<>();
        for (String library : ApiSignatures.LIBRARIES) {
            Path stubs = folder.resolve(library + ".jar");
            ApiSignatures.writeStubs(Files.readAllLines(BUILD.baseline("api/" + library + ".txt")), stubs);
            released.add(stubs);
        }
        List<JApiClass> types = compare(
                released, ApiSignatures.LIBRARIES.stream().map(BUILD::jar).toList());

        assertThat(types).as("the types that japicmp compared").hasSizeGreaterThan(200);
        assertThat(types.stream().flatMap(LibraryApiTest::breaks))
                .as("changes that break programs written for the release; see docs/compatibility.md")
                .isEmpty();
    }

    private static List<JApiClass> compare(List<Path> released, List<Path> current) {
        JarArchiveComparatorOptions options = new JarArchiveComparatorOptions();
        options.setAccessModifier(AccessModifier.PROTECTED);
        options.setNoAnnotations(true);
        options.setClassPathMode(JarArchiveComparatorOptions.ClassPathMode.TWO_SEPARATE_CLASSPATHS);
        options.setOldClassPath(withDependencies(released));
        options.setNewClassPath(withDependencies(current));
        return new JarArchiveComparator(options).compare(archives(released), archives(current));
    }

    /** The client depends on the other three libraries, so its class path has the dependencies of all four. */
    private static List<String> withDependencies(List<Path> jars) {
        return Stream.concat(jars.stream(), BUILD.classPath("mcptt-client-sim").stream())
                .map(Path::toString)
                .toList();
    }

    private static List<JApiCmpArchive> archives(List<Path> jars) {
        return jars.stream().map(jar -> new JApiCmpArchive(jar.toFile(), "0")).toList();
    }

    private static Stream<String> breaks(JApiClass type) {
        String name = type.getFullyQualifiedName();
        List<String> found = new ArrayList<>();
        note(found, name, type);
        note(found, name, type.getSuperclass());
        type.getInterfaces().forEach(one -> note(found, name + " implements " + one.getFullyQualifiedName(), one));
        type.getFields().forEach(field -> note(found, name + "." + field.getName(), field));
        for (JApiBehavior method : Stream.<JApiBehavior>concat(
                        type.getConstructors().stream(), type.getMethods().stream())
                .toList()) {
            String signature = method.getParameters().stream()
                    .map(JApiParameter::getType)
                    .collect(Collectors.joining(", ", name + "." + method.getName() + "(", ")"));
            note(found, signature, method);
            method.getParameters().forEach(parameter -> note(found, signature, parameter));
        }
        type.getMethods().forEach(method -> note(found, name + "." + method.getName(), method.getReturnType()));
        if (found.isEmpty() && !(type.isBinaryCompatible() && type.isSourceCompatible())) {
            found.add(name + ": incompatible");
        }
        return found.stream();
    }

    private static void note(List<String> found, String name, JApiCompatibility element) {
        element.getCompatibilityChanges().stream()
                .filter(change -> !change.isBinaryCompatible() || !change.isSourceCompatible())
                .forEach(change -> found.add(name + ": " + change.getType()));
    }
}
