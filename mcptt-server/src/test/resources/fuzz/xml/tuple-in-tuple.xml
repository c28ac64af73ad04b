<presence><tuple><tuple><tuple><tuple><functionalAlias/><functionalAlias/><functionalAlias/><functionalAlias/><functionalAlias/></tuple></tuple></tuple></tuple></presence>
