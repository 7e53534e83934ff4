function names = ownFields(params)
% ownFields - those of R0, U and W among CORA's parameters that are or hold an mPolytope

names = {'R0', 'U', 'W'};
names = names(cellfun(@(name) isfield(params, name) && holdsOne(params.(name)), names));
end

function res = holdsOne(value)
% A hybrid automaton takes a cell array with a set for each location.
res = isa(value, 'mPolytope') || (iscell(value) && any(cellfun(@holdsOne, value(:))));
end
