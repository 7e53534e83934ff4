function [rows, options] = parseRows(A, b, rest)
% parseRows - {A, b, Ae, be} and the options, from the arguments A, b, [Ae, be], [options]
%
% Either matrix may be [], and then gets the columns of the other.

rows = {A, b, [], []};
if numel(rest) >= 2 && ~(ischar(rest{1}) || isstring(rest{1}))
    rows(3:4) = rest(1:2);
    rest(1:2) = [];
end
options = mrep.internal.parseOptions(rest);
rows = cellfun(@mrep.internal.asDouble, rows, 'UniformOutput', false);
for i = [1, 3]
    if size(rows{i}, 1) == 0
        rows{i} = zeros(0, max(size(rows{i}, 2) * isempty(rows{4 - i}), size(rows{4 - i}, 2)));
    end
end
if size(rows{3}, 1) ~= numel(rows{4}) || size(rows{1}, 2) ~= size(rows{3}, 2)
    error('mrep:dimension', 'Ae needs the columns of A, and a row for each entry of be');
end
end
