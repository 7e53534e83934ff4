function ids = idsOf(sets)
% idsOf - the ids of a cell array of mrep.Polytope, as columns

isSet = @(S) isa(S, 'mrep.Polytope') && isscalar(S);
if ~(iscell(sets) && all(cellfun(isSet, sets(:))))
    error('mrep:type', 'sets must be a cell array of mrep.Polytope');
end
ids = zeros(2, numel(sets), 'uint64');
for i = 1:numel(sets)
    ids(:, i) = sets{i}.id;
end
end
