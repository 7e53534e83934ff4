function res = hasFewFacets(core)
% hasFewFacets - whether it is known from a set's counts that its facets are quickly listed

% At these limits a listing takes up to about a second.
[mostOfAny, mostOfPlain] = deal(3e4, 1e4);
[h, rank] = deal(basisCount(core), affineDim(core));
choose = @(n, k) exp(gammaln(n + 1) - gammaln(k + 1) - gammaln(n - k + 1));
if rank <= 2 || h^(rank - 1) <= mostOfAny
    res = true;
elseif isChain(core)
    % This is the upper bound theorem, but for a factor of up to 2.
    res = choose(h + 1 - ceil(rank / 2), floor(rank / 2)) <= mostOfPlain;
else
    % A set that is held as a zonotope is its own enclosure, and has a pair of facets for each choice.
    res = constraintCount(core) == 0 && choose(h, rank - 1) <= mostOfPlain && ...
        isequal(serialize(enclosingZonotope(core, max(h, dim(core)))), serialize(core));
end
end
