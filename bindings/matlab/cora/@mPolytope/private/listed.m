function part = listed(core, which)
% listed - one of A, b, Ae, be and V, which are kept for the last set so that a loop may index them

persistent id parts
if ~isequal(id, core.id)
    [id, parts] = deal(core.id, cell(1, 5));
end
if which == 5 && isempty(parts{5})
    parts{5} = vertices(core);
elseif which < 5 && isempty(parts{2}) && isempty(parts{4})
    [parts{1:4}] = halfspaces(core);
end
part = parts{which};
end
