function P = onlySet(items)
% onlySet - the one polytope among some items that are otherwise [], as arrays of them are refused

items(cellfun(@(item) isnumeric(item) && isempty(item), items)) = [];
if ~(isscalar(items) && isa(items{1}, 'mrep.Polytope') && isscalar(items{1}))
    error('mrep:type', 'there are no arrays of polytopes; keep several in a cell array');
end
P = items{1};
end
