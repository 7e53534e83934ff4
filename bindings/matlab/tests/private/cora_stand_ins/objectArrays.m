function R = objectArrays(name, varargin)
% objectArrays - one of MATLAB's functions on arrays of objects, done on cell arrays of them

switch name
    case 'arrayfun'
        R = cellfun(varargin{1}, cellsOf(varargin{2}), varargin{3:end});
    case {'horzcat', 'vertcat'}
        parts = cellfun(@cellsOf, varargin, 'UniformOutput', false);
        R = arrayOf(feval(name, parts{:}));
    otherwise
        R = arrayOf(feval(name, cellsOf(varargin{1}), varargin{2:end}));
end
end

function cells = cellsOf(array)
cells = cell(size(array) * (numel(array) > 0));
for i = 1:numel(cells)
    cells{i} = array(i);
end
end

function array = arrayOf(cells)
array = [];
if ~isempty(cells)
    array = cells{1};
end
for i = 2:numel(cells)
    [row, column] = ind2sub(size(cells), i);
    array(row, column) = cells{i};
end
end
