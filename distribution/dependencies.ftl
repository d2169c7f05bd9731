<#-- One line a dependency, for Notices: group, artifact, version, address, and then its licences. -->
<#list dependencyMap as entry>
<#assign pom = entry.getKey()>
${([pom.groupId, pom.artifactId, pom.version, pom.url!""] + entry.getValue())?join("\t")}
</#list>
