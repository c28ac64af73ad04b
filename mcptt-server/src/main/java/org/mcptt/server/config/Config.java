package org.mcptt.server.config;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.mcptt.input.Findings;
import org.mcptt.input.InputException;
import org.mcptt.input.Location;
import org.mcptt.input.YamlNode;
import org.mcptt.server.call.CallPolicy;
import org.mcptt.server.cluster.ClusterSettings;
import org.mcptt.server.identity.profile.UserDirectory;
import org.mcptt.server.identity.token.TokenPolicy;
import org.mcptt.server.identity.trust.Partner;
import org.mcptt.server.media.MediaPolicy;
import org.mcptt.server.media.relay.RelaySettings;
import org.mcptt.server.service.forwarding.ForwardingMode;

/**
 * The server's configuration, after every check that can be made without opening a socket.
 * @param needsSetting whether a call is rejected if the callee has published no answer mode
 *     ({@code calls.no-setting: reject})
 * @param emergencyPriority the Resource-Priority value of emergency calls
 * @param normalPriority the Resource-Priority value of a call whose emergency is cancelled
 * @param remarks warnings for the operator, each with its file and line
 * @param labPasswords the locations of passwords and secrets that are still the public ones from the examples
 */
public record Config(
        String domain,
        UserDirectory directory,
        SipSettings sip,
        List<Partner> partners,
        Optional<TokenPolicy> tokens,
        MediaPolicy media,
        Located<RelaySettings> relay,
        CallPolicy calls,
        boolean needsSetting,
        ForwardingMode forwarding,
        String emergencyPriority,
        String normalPriority,
        OperationsSettings operations,
        Optional<Located<ClusterSettings>> cluster,
        List<String> remarks,
        List<Location> labPasswords) {

    /** Reads the configuration and its users. Throws {@link InputException} with one line for each error in them. */
    public static Config read(Path file) {
        Findings findings = new Findings();
        return new ConfigReader(YamlNode.read(file, findings), findings).read();
    }
}
