function declareArrays()
% declareArrays - gives CORA's classes the functions on arrays of objects that Octave lacks
%
% Octave takes the methods of a class from each folder of its name on the path. Each of these
% passes the call on to objectArrays.

folder = tempname();
for name = {'location', 'reachSet', 'specification', 'transition', 'verifyTime'}
    mkdir(fullfile(folder, ['@', name{1}]));
    for method = {'arrayfun', 'ctranspose', 'horzcat', 'reshape', 'vertcat'}
        file = fopen(fullfile(folder, ['@', name{1}], [method{1}, '.m']), 'w');
        fprintf(file, 'function R = %s(varargin)\nR = objectArrays(''%s'', varargin{:});\n', ...
                method{1}, method{1});
        fclose(file);
    end
end
addpath(folder, '-end');
setappdata(0, 'arrayMethods', folder);
atexit('removeArrayMethods');
end
