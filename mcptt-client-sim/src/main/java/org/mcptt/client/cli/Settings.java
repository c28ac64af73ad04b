package org.mcptt.client.cli;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.client.ClientBuilder;
import org.mcptt.client.McpttClient;
import org.mcptt.client.audio.SpeechCodec;
import org.mcptt.client.offnetwork.Profile;
import org.mcptt.client.script.Words;
import org.mcptt.input.InputException;
import org.mcptt.input.YamlNode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Loads the client's settings from client.yaml and from the flags that override it. */
final class Settings {
    /** These keys apply only to the configured user, not to the other users of a script. */
    private static final Set<String> PER_USER_KEYS = Set.of("user", "public-identity", "client-id", "token-file");

    /** Holds a setting's value, and a factory for errors that name the flag or line that it came from. */
    private record SettingValue(Setting setting, String value, Function<String, RuntimeException> errorFactory) {}

    /** Holds the validated settings from the flags and the file. */
    static final class Loaded {
        private final List<SettingValue> values;
        private final @Nullable Profile profile;
        private final List<SpeechCodec> codecs;

        private Loaded(List<SettingValue> values, @Nullable Profile profile, Consumer<String> warnings) {
            this.values = values;
            this.profile = profile;
            SettingValue chosen = values.stream()
                    .filter(given -> given.setting().key().equals("codecs"))
                    .findFirst()
                    .orElse(null);
            try {
                this.codecs = Codecs.named(chosen == null ? Codecs.DEFAULT : chosen.value(), warnings);
            } catch (IllegalArgumentException mistake) {
                throw requireNonNull(chosen).errorFactory().apply(String.valueOf(mistake.getMessage()));
            }
            var unused = builderForConfiguredUser();
        }

        List<SpeechCodec> codecs() {
            return codecs;
        }

        /** Returns a builder for the configured user. */
        ClientBuilder builderForConfiguredUser() {
            return apply(given -> true);
        }

        /**
         * Returns a builder without the per-user settings. Off-network, the address is also left out, because each user
         * needs their own.
         */
        ClientBuilder builderForOtherUser() {
            boolean direct = value("off-network").filter(Words::truth).isPresent();
            return apply(given -> !PER_USER_KEYS.contains(given.setting().key())
                    && !(direct && given.setting().key().equals("address")));
        }

        Optional<String> value(String key) {
            return values.stream()
                    .filter(given -> given.setting().key().equals(key))
                    .map(SettingValue::value)
                    .findFirst();
        }

        /** Returns every user named in the contacts, the peers or the profile's {@code may-call} list. */
        List<String> contacts() {
            Stream<String> listed = Stream.of("contacts", "peer")
                    .flatMap(key -> value(key).stream())
                    .flatMap(list -> Setting.items(list).stream())
                    .map(item -> item.replaceFirst("=[^=]*$", ""));
            return Stream.concat(
                            listed,
                            Stream.ofNullable(profile)
                                    .flatMap(known -> Stream.ofNullable(known.mayCall()))
                                    .flatMap(List::stream))
                    .toList();
        }

        private ClientBuilder apply(Predicate<SettingValue> wanted) {
            ClientBuilder client = McpttClient.builder().codecs(codecs);
            if (profile != null) {
                client.direct(direct -> direct.profile(profile));
            }
            for (SettingValue given : values.stream().filter(wanted).toList()) {
                try {
                    given.setting().apply().accept(client, given.value());
                } catch (IllegalArgumentException | InputException mistake) {
                    throw given.errorFactory().apply(String.valueOf(mistake.getMessage()));
                }
            }
            return client;
        }
    }

    private final OptionSpec config = OptionSpec.builder("--config")
            .paramLabel("FILE")
            .type(Path.class)
            .description("Values for the flags below, and the off-network profile. Default: config/client.yaml.")
            .build();
    private final Map<Setting, OptionSpec> flags = new LinkedHashMap<>();

    Settings(Predicate<Setting> offered) {
        Setting.ALL.stream()
                .filter(offered)
                .forEach(setting -> flags.put(
                        setting,
                        OptionSpec.builder("--" + setting.key())
                                .paramLabel(setting.label())
                                .description(setting.help())
                                .type(List.class)
                                .auxiliaryTypes(String.class)
                                .arity(setting.isSwitch() ? "0..1" : "1")
                                .fallbackValue("true")
                                .build()));
    }

    CommandSpec addTo(CommandSpec spec) {
        spec.addOption(config);
        flags.values().forEach(spec::addOption);
        return spec;
    }

    /** Throws {@link InputException} or {@link IllegalArgumentException} if a setting is invalid. */
    Loaded load(Consumer<String> warnings) {
        List<SettingValue> fromFlags = new ArrayList<>();
        flags.forEach((setting, flag) -> Optional.<List<String>>ofNullable(flag.getValue())
                .filter(all -> !all.isEmpty())
                .ifPresent(all -> fromFlags.add(new SettingValue(
                        setting,
                        setting.isList() ? String.join(",", all) : all.get(all.size() - 1),
                        cause -> new IllegalArgumentException("--" + setting.key() + ": " + cause)))));
        if (fromFlags.stream()
                        .filter(given -> given.setting().subject().equals("password"))
                        .count()
                > 1) {
            throw new IllegalArgumentException("give --password or --password-file, not both");
        }
        Path defaultFile = Path.of(System.getProperty("mcptt.home", ""), "config", "client.yaml");
        Path named = config.getValue();
        if (named == null && !Files.exists(defaultFile)) {
            return new Loaded(fromFlags, null, warnings);
        }
        YamlNode root = YamlNode.read(requireNonNullElse(named, defaultFile))
                .keys(Stream.concat(Setting.ALL.stream().map(Setting::key), Stream.of("profile"))
                        .toArray(String[]::new));
        if (root.find("password").isPresent() && root.find("password-file").isPresent()) {
            throw root.get("password-file").error("give password or password-file, not both");
        }
        Stream<SettingValue> fromFile = Setting.ALL.stream()
                .filter(setting -> fromFlags.stream()
                        .noneMatch(given -> given.setting().subject().equals(setting.subject())))
                .flatMap(setting -> root
                        .find(setting.key())
                        .map(node -> new SettingValue(setting, setting.valueIn(node), node::error))
                        .stream());
        return new Loaded(
                Stream.concat(fromFile, fromFlags.stream()).toList(),
                root.find("profile").map(ProfileFile::read).orElse(null),
                warnings);
    }
}
