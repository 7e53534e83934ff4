function declareSuperior()
% declareSuperior - stands in for mPolytope's InferiorClasses, which Octave reads and ignores
%
% Octave takes precedence only from the constructor of an old-style class, so one of that name
% exists for a moment.

toolbox = fileparts(fileparts(fileparts(fileparts(mfilename('fullpath')))));
header = strtok(fileread(fullfile(toolbox, 'cora', '@mPolytope', 'mPolytope.m')), '}');
inferior = regexp(header, '(?<=\?)\w+', 'match');
folder = tempname();
mkdir(fullfile(folder, '@mPolytope'));
file = fopen(fullfile(folder, '@mPolytope', 'mPolytope.m'), 'w');
fprintf(file, 'function P = mPolytope()\nP = [];\n');
fprintf(file, 'superiorto(''%s'');\n', inferior{:});
fclose(file);
addpath(folder);
mPolytope();
rmpath(folder);
confirm_recursive_rmdir(false, 'local');
rmdir(folder, 's');
clear mPolytope
end
